# Two tiers with parallel links. The preset `leafspine:4x16x2` is the same design without ports.
name: leaf-spine
roles:
  spine: {count: 4}
  leaf: {count: 16}
rules:
  # With no `same`, every spine is joined to every leaf.
  - between: [spine, leaf]
    links: 2
    # A range for each pair lets its two cables be in either order. `link` would fix their order.
    ports:
      spine: "Ethernet[{2*leaf.index+1}-{2*leaf.index+2}]"
      leaf: "Ethernet[{2*spine.index+49}-{2*spine.index+50}]"
