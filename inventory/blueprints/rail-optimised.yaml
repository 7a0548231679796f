# A GPU fabric. Each host has one port on each rail, and a unit has one leaf for each rail,
# so GPUs of the same rank are one hop apart. Each rail has its own spines.
name: rail-optimised
dimensions: {unit: 4, rail: 8}
roles:
  spine: {per: [rail], count: 2}
  leaf: {per: [unit, rail]}
  host: {per: [unit], count: 16, passive: true, complete: true}
rules:
  - between: [spine, leaf]
    same: [rail]
    links: 2
    ports: {spine: "swp{2*unit+link+1}", leaf: "swp{2*spine.index+link+33}"}
  # Only the hosts' ports say which rail is which, so IDs are provisional until hosts are heard.
  - between: [leaf, host]
    same: [unit]
    ports: {leaf: "swp{host.index+1}", host: "eth{rail+1}"}
