name: air-spectrumx-rail
dimensions: {su: 2, rail: 4}
roles:
  spine: {count: 2, match: "spine-*"}
  leaf: {per: [su, rail], match: "leaf-*"}
  server: {per: [su], count: 4, passive: true, complete: true, match: "server-*"}
rules:
  - between: [spine, leaf]
    links: 4
    ports: {leaf: "swp{4*spine.index+link+1}", spine: "swp{16*su+4*rail+link+1}"}
  - between: [leaf, server]
    same: [su]
    links: 2
    ports: {leaf: "swp{2*server.index+link+9}", server: "eth{rail+4*link+1}"}
