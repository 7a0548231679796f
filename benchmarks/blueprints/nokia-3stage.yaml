name: nokia-3stage
roles:
  spine: {count: 2, match: "spine*"}
  leaf: {count: 6, match: "leaf*", logical_id: "leaf{index+1}"}
  server: {count: 9, passive: true, complete: true, match: "s{index+1}", logical_id: "s{index+1}"}
rules:
  - {between: [spine, leaf], ports: {leaf: "e1-{spine.index+1}", spine: "e1-{leaf.index+1}"}}
  - between: [leaf, server]
    only: {server.index: 7, leaf.index: 1-4}
    ports: {leaf: e1-6, server: "eth{leaf.index}"}
cables:
  - [s1, eth1, leaf1, e1-3]
  - [s2, eth1, leaf2, e1-3]
  - [s2, eth2, leaf3, e1-3]
  - [s3, eth1, leaf4, e1-3]
  - [s4, eth1, leaf4, e1-4]
  - [s4, eth2, leaf5, e1-4]
  - [s5, eth1, leaf1, e1-4]
  - [s6, eth1, leaf5, e1-5]
  - [s6, eth2, leaf6, e1-5]
  - [s7, eth1, leaf1, e1-5]
  - [s9, eth1, leaf6, e1-6]
