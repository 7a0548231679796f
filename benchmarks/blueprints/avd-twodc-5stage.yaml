# The second data centre's only pod is pod 2.
name: avd-twodc-5stage
dimensions: {dc: 2, pod: 3}
roles:
  super: {per: [dc], count: 2, match: "DC{dc+1}-SUPER-SPINE{index+1}"}
  spine: {per: [pod], count: 2, match: "DC{pod//2+1}-POD{pod%2+1}-SPINE{index+1}"}
  leaf:
    per: [pod]
    count: 3
    skip: [{pod: 1, index: 1-2}, {pod: 2, index: 2}]
    match: "DC{pod//2+1}?POD{pod%2+1}?LEAF{(index+1)//2+1}?"
  l2leaf:
    per: [pod]
    count: 3
    skip: [{pod: 1}, {pod: 2, index: 2}]
    match: "DC{pod//2+1}-POD1-L2LEAF{(index+1)//2+1}?"
  rs: {per: [dc], count: 2, match: "DC{dc+1}-RS{index+1}"}
  server: {passive: true, complete: true, match: "server-*"}
rules:
  - between: [super, spine]
    only: [{dc: 0, pod: 0-1}, {dc: 1, pod: 2}]
    ports: {spine: "Ethernet{super.index+1}", super: "Ethernet{pod%2*2+spine.index+1}"}
  - between: [spine, leaf]
    same: [pod]
    ports: {leaf: "Ethernet{spine.index+1}", spine: "Ethernet{leaf.index+3}"}
  - between: [spine, leaf]
    same: [pod]
    only: {pod: 0, leaf.index: 1-2}
    ports: {leaf: "Ethernet{spine.index+11}", spine: "Ethernet{leaf.index+6}"}
  - between: [leaf, l2leaf]
    same: [pod]
    only: [{leaf.index: 0, l2leaf.index: 0}, {pod: 2, leaf.index: 1, l2leaf.index: 1}]
    ports: {leaf: Ethernet3, l2leaf: Ethernet1}
  - between: [leaf, l2leaf]
    same: [pod]
    only: {pod: 0, leaf.index: 1-2, l2leaf.index: 1-2}
    ports: {leaf: "Ethernet{l2leaf.index+2}", l2leaf: "Ethernet{leaf.index}"}
  - between: [leaf, leaf]
    same: [pod]
    only: {leaf.index: 1-2}
    links: 2
    ports: {leaf: "Ethernet{link+5}"}
  - between: [l2leaf, l2leaf]
    same: [pod]
    only: {l2leaf.index: 1-2}
    links: 2
    ports: {l2leaf: "Ethernet{link+3}"}
  - between: [leaf, server]
    only: {pod: 0, leaf.index: 1-2}
    links: 4
    ports: {leaf: "Ethernet{link+16}", server: "Eth{2*link+leaf.index}"}
cables:
  - [rs-0-0, Ethernet1, super-0-0, Ethernet5]
  - [rs-0-0, Ethernet2, spine-0-0, Ethernet6]
  - [rs-0-0, Ethernet3, leaf-0-0, Ethernet4]
  - [rs-0-1, Ethernet1, super-0-1, Ethernet5]
  - [rs-0-1, Ethernet2, spine-1-0, Ethernet4]
  - [rs-0-1, Ethernet3, leaf-1-0, Ethernet3]
  - [rs-1-0, Ethernet1, super-1-0, Ethernet3]
  - [rs-1-0, Ethernet2, super-1-0, Ethernet6]
  - [rs-1-1, Ethernet1, super-1-0, Ethernet5]
  - [rs-1-1, Ethernet2, super-1-0, Ethernet7]
  # Between the data centres
  - [super-0-0, Ethernet6, super-1-0, Ethernet4]
  - [super-0-1, Ethernet6, super-1-1, Ethernet4]
  - [spine-1-0, Ethernet5, spine-2-0, Ethernet5]
  - [spine-1-1, Ethernet4, spine-2-1, Ethernet5]
  - [leaf-0-1, Ethernet7, leaf-2-0, Ethernet6]
  - [leaf-0-2, Ethernet7, leaf-2-0, Ethernet7]
