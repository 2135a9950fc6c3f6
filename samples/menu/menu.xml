<menu place="Harbour Café">
  <course name="To start">
    <dish price="6.5" diet="vg">Tomato and fennel soup</dish>
    <dish price="9" diet="gf">Mussels in cider</dish>
  </course>
  <course name="Mains">
    <dish price="16.5">Hake with brown butter</dish>
    <dish price="14" diet="v">Leek and cheddar pie</dish>
    <dish price="13.5" diet="vg">Roast squash with lentils</dish>
  </course>
  <course name="To finish">
    <dish price="7" diet="v">Plum crumble</dish>
  </course>
</menu>
