name: avd-evpn-dc1
dimensions: {rack: 3}
roles:
  spine: {count: 4, match: "*-SPINE*"}
  leaf: {count: 3, match: "*-LEAF*"}
  svc: {count: 2, match: "*-SVC*"}
  border: {count: 2, match: "*-BL*"}
  l2leaf: {per: [rack], count: 2, skip: {rack: 2, index: 1}, match: "*-L2LEAF{rack+1}?"}
  single: {count: 2, passive: true, match: "server02_*"}
  mlag: {count: 3, passive: true, complete: true, match: "server01_*"}
  server: {count: 13, passive: true, complete: true, match: "server{index+3:02}_*"}
  firewall: {passive: true, complete: true, match: "FIREWALL*"}
  router: {passive: true, complete: true, match: "ROUTER*"}
rules:
  - {between: [spine, leaf], ports: {leaf: "Ethernet{spine.index+1}", spine: "Ethernet{leaf.index+1}"}}
  - {between: [spine, svc], ports: {svc: "Ethernet{spine.index+41}", spine: "Ethernet{svc.index+4}"}}
  - between: [spine, border]
    ports: {border: "Ethernet{4*border.index+spine.index+41}", spine: "Ethernet{border.index+6}"}
  - {between: [svc, svc], links: 2, ports: {svc: "Ethernet{link+5}"}}
  - {between: [l2leaf, l2leaf], same: [rack], links: 2, ports: {l2leaf: "Ethernet{link+3}"}}
  - between: [leaf, l2leaf]
    skip: [{leaf.index: 0}, {rack: 1}]
    ports: {leaf: "Ethernet{rack+l2leaf.index+7}", l2leaf: "Ethernet{leaf.index}"}
  - between: [svc, l2leaf]
    only: {rack: 1}
    ports: {svc: "Ethernet{l2leaf.index+7}", l2leaf: "Ethernet{svc.index+1}"}
  - between: [leaf, single]
    only: {leaf.index: 0}
    ports: {leaf: "Ethernet{7-single.index}", single: Eth1}
  - between: [leaf, mlag]
    skip: {leaf.index: 0}
    ports: {leaf: "Ethernet{mlag.index+10}", mlag: "Eth{2*mlag.index+leaf.index+1}"}
  - between: [leaf, firewall]
    skip: {leaf.index: 0}
    ports: {leaf: Ethernet20, firewall: "E{leaf.index-1}"}
  - between: [leaf, router]
    skip: {leaf.index: 0}
    ports: {leaf: Ethernet21, router: "Eth{leaf.index-1}"}
  - {between: [svc, server], ports: {svc: "Ethernet{server.index+10}", server: "Eth{svc.index+1}"}}
cables:
  - [leaf-1, Ethernet13, mlag-2, Eth8]
  - [leaf-2, Ethernet13, mlag-2, Eth9]
