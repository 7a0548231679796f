name: hpe-cray-shcd
dimensions: {cabinet: 2}
roles:
  spine: {count: 2, match: "sw-spine-*"}
  leaf: {per: [cabinet], count: 2, match: "sw-leaf-{2*cabinet+index+1}"}
  cdu: {count: 2, match: "sw-cdu-*"}
  edge: {count: 2, match: "sw-edge-*"}
  uplink: {count: 2, match: "sw-edge0?"}
  bmc: {match: "sw-leaf-bmc-*"}
  master: {count: 3, passive: true, complete: true, match: "ncn-m{index+1}"}
  worker: {count: 3, passive: true, complete: true, match: "ncn-w{index+1}"}
  # Storage, login and other nodes with two cables to each leaf
  node:
    per: [cabinet]
    count: 3
    skip: {cabinet: 0, index: 0}
    passive: true
    complete: true
    match: ["ncn-s*", "uan*", "lm*"]
  cmm: {count: 4, passive: true, complete: true, match: "cmm*"}
  cec: {passive: true, match: "cec*"}
  compute: {count: 5, passive: true, match: ["cn*", "gateway*"]}
rules:
  - {between: [spine, spine], links: 3, ports: {spine: "{link+30}"}}
  - {between: [spine, leaf], ports: {leaf: "{53-spine.index}", spine: "{2*cabinet+leaf.index+1}"}}
  - {between: [leaf, leaf], same: [cabinet], links: 3, ports: {leaf: "{link+54}"}}
  - {between: [spine, cdu], ports: {cdu: "{50-spine.index}", spine: "{cdu.index+5}"}}
  - {between: [cdu, cdu], links: 3, ports: {cdu: "[48,51-52]"}}
  - {between: [spine, edge], ports: {edge: "{spine.index+1}", spine: "{edge.index+7}"}}
  - {between: [spine, uplink], ports: {uplink: "{spine.index+1}", spine: "{29-uplink.index}"}}
  - {between: [leaf, bmc], only: {cabinet: 0}, ports: {leaf: "51", bmc: "{48-leaf.index}"}}
  - between: [leaf, node]
    same: [cabinet]
    only: {leaf.index: 0}
    links: 2
    ports: {leaf: "{2*node.index+link+5}", node: "ocp:{link+1}"}
  - between: [leaf, node]
    same: [cabinet]
    only: {leaf.index: 1}
    links: 2
    ports: {leaf: "{2*node.index+link+5}", node: "pcie-slot1:{link+1}"}
  - between: [leaf, worker]
    only: {cabinet: 1, worker.index: 1-2}
    ports: {leaf: "{worker.index+2}", worker: "ocp:{leaf.index+1}"}
  - {between: [cdu, cmm], ports: {cdu: "{cmm.index+2}", cmm: "{cdu.index+1}"}}
  - {between: [bmc, compute], ports: {bmc: "{compute.index+24}"}}
cables:
  - [cec-0, 1, cdu-0, 1]
  - [master-0, ocp:1, leaf-0-0, 1]
  - [master-0, pcie-slot1:1, leaf-0-1, 1]
  - [master-1, ocp:1, leaf-0-0, 3]
  - [master-1, pcie-slot1:1, leaf-0-1, 3]
  - [master-2, ocp:1, leaf-1-0, 1]
  - [master-2, pcie-slot1:1, leaf-1-1, 1]
  - [worker-0, ocp:1, leaf-0-0, 5]
  - [worker-0, ocp:2, leaf-0-1, 6]
