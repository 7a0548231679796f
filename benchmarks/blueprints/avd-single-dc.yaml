name: avd-single-dc
dimensions: {rack: 2}
roles:
  spine: {count: 2, match: "*-spine*"}
  leaf: {per: [rack], count: 2, match: "*-leaf?[ab]"}
  l2leaf: {per: [rack], match: "*-leaf?c"}
  server: {per: [rack], passive: true, complete: true, match: "*-server*"}
rules:
  - between: [spine, leaf]
    ports: {leaf: "Ethernet{spine.index+1}", spine: "Ethernet{2*rack+leaf.index+1}"}
  - {between: [leaf, leaf], same: [rack], links: 2, ports: {leaf: "Ethernet{link+3}"}}
  - {between: [leaf, l2leaf], same: [rack], ports: {leaf: Ethernet8, l2leaf: "Ethernet{leaf.index+1}"}}
  - {between: [leaf, server], same: [rack], ports: {leaf: Ethernet5, server: "PCI{leaf.index+1}"}}
