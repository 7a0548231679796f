name: pools
description: Every key that a blueprint can have
dimensions: {rack: 2}
roles:
  spine: {count: 2, device_role: [switch]}
  leaf: {per: [rack], count: 2, match: ["sw*"], logical_id: "dc1-leaf{rack+1:02}{index+1}"}
  border: {optional: true, match: ["border*"]}
  server: {passive: true, match: ["host*"]}
rules:
  - {between: [spine, leaf], ports: {leaf: "Ethernet[1-2]", spine: ["Ethernet[1-8]"]}}
  - {between: [spine, border], links: 2}
  - {between: [border, server], same: []}
pins: {sw1: spine-1}
ignore: {devices: ["oob-*"], ports: [Ethernet48]}
addressing:
  scheme: pools
  loopbacks: [10.255.0.0/24, "2001:db8:ff::/64"]
  links: [10.254.0.0/24]
  asns: 64512-65534
