# The tutorials' fabric. Names give positions, and every cable has its ports.
name: dc1
roles:
  spine: {count: 4, match: ["spine{index+1}"]}
  leaf: {count: 12, match: ["leaf{index+1}"]}
rules:
  - between: [spine, leaf]
    ports: {spine: "et-0/0/{leaf.index}", leaf: "Ethernet{spine.index+49}"}
addressing: {scheme: pools, loopbacks: [10.255.0.0/24], links: [10.254.0.0/24], asns: 65000-65099}
