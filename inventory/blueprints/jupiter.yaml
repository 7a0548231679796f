# Four tiers, in the manner of Jupiter. An aggregation block has several middle blocks, each a
# small Clos of lower and upper switches. Racks reach every middle block of their own block.
name: jupiter
dimensions: {block: 4, middle: 4, plane: 3}
roles:
  spine: {per: [plane], count: 4}
  upper: {per: [block, middle, plane]}
  lower: {per: [block, middle], count: 2}
  tor: {per: [block], count: 8}
rules:
  - between: [spine, upper]
    same: [plane]
    ports: {spine: "Ethernet{4*block+middle+1}", upper: "Ethernet{spine.index+17}"}
  - between: [upper, lower]
    same: [block, middle]
    ports: {upper: "Ethernet{lower.index+1}", lower: "Ethernet{plane+17}"}
  - between: [lower, tor]
    same: [block]
    ports: {lower: "Ethernet{tor.index+1}", tor: "Ethernet{2*middle+lower.index+49}"}
