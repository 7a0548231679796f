# A pair of leaves in each rack, joined by a peer link, with hosts cabled to both.
name: mlag
dimensions: {rack: 8}
roles:
  spine: {count: 4}
  leaf: {per: [rack], count: 2}
  # A host that is heard must have both of its cables.
  host: {per: [rack], count: 6, passive: true, complete: true}
rules:
  - between: [spine, leaf]
    ports: {spine: "Ethernet{2*rack+leaf.index+1}", leaf: "Ethernet{spine.index+49}"}
  # A rule may join a role to itself.
  - {between: [leaf, leaf], same: [rack], links: 2, ports: {leaf: "Ethernet[55-56]"}}
  - between: [leaf, host]
    same: [rack]
    ports: {leaf: "Ethernet{host.index+1}", host: "eth{leaf.index+1}"}
