name: avd-multipod
dimensions: {pod: 2}
roles:
  super: {count: 2, match: "*-ss*"}
  spine: {per: [pod], count: 2, match: "*-spine*"}
  leaf: {per: [pod], count: 2, match: "*-leaf*"}
  host: {per: [pod], passive: true, complete: true, match: "host*"}
rules:
  - between: [super, spine]
    ports: {spine: "Ethernet{super.index+1}", super: "Ethernet{2*pod+spine.index+1}"}
  - between: [spine, leaf]
    same: [pod]
    ports: {leaf: "Ethernet{spine.index+1}", spine: "Ethernet{leaf.index+3}"}
  - {between: [leaf, leaf], same: [pod], links: 2, ports: {leaf: "Ethernet{link+3}"}}
  - {between: [leaf, host], same: [pod], ports: {leaf: Ethernet5}}
