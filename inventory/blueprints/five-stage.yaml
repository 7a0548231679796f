# Pods of leaves and spines. Each spine of a pod leads to its own plane of super-spines.
name: five-stage
dimensions: {pod: 6, plane: 4}
roles:
  superspine: {per: [plane], count: 3}
  spine: {per: [pod, plane]}
  # Pods may differ in size: an empty position of an optional role is no fault.
  leaf: {per: [pod], count: 8, optional: true}
rules:
  - between: [superspine, spine]
    same: [plane]
    ports: {superspine: "Ethernet{pod+1}", spine: "Ethernet{superspine.index+29}"}
  - between: [spine, leaf]
    same: [pod]
    ports: {spine: "Ethernet{leaf.index+1}", leaf: "Ethernet{plane+49}"}
addressing:
  scheme: pools
  loopbacks: [10.255.0.0/24, "2001:db8:ff::/64"]
  links: [10.254.0.0/22, "2001:db8:fe::/64"]
  asns: 64512-65534
