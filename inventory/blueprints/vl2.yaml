# VL2: each top-of-rack switch has a cable to both aggregation switches of its pair,
# and every aggregation switch has one to every intermediate switch.
name: vl2
dimensions: {pair: 6}
roles:
  intermediate: {count: 4}
  agg: {per: [pair], count: 2}
  tor: {per: [pair], count: 4}
rules:
  # `ordered` asks only that ports rise with the neighbours' positions, whichever ports are used.
  - {between: [intermediate, agg], ordered: [intermediate, agg]}
  - between: [agg, tor]
    same: [pair]
    ports: {agg: "Ethernet{tor.index+1}", tor: "Ethernet{agg.index+49}"}
