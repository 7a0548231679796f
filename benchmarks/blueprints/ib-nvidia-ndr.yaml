name: ib-nvidia-ndr
dimensions: {rack: 8, rail: 4}
roles:
  spine: {count: 9, match: "*-IBSPINE-*"}
  leaf: {per: [rack, rail], match: "*-IBLEAF-*"}
  dgx: {per: [rack], count: 18, passive: true, complete: true, match: "*-dgx-{rack+1}-c{index+1}"}
  ufm: {passive: true, complete: true, match: "*-CUFM-*"}
rules:
  # The two cables between a leaf and a spine may be in either order.
  - between: [spine, leaf]
    links: 2
    ports:
      leaf: "[{2*spine.index+33}-{2*spine.index+34}]"
      spine: "[{8*rack+2*rail+1}-{8*rack+2*rail+2}]"
  # The rails are on HCA-1, 2, 5 and 6.
  - between: [leaf, dgx]
    same: [rack]
    ports: {leaf: "{dgx.index+1}", dgx: "HCA-{rail+1+rail//2*2}"}
cables:
  - [leaf-7-2, 22, ufm-0, mlx5_0]
  - [leaf-7-3, 22, ufm-0, mlx5_1]
