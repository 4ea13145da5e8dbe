<orders>
  <order id="1">
    <name>Ada</name>
    <pizza size="large">Margherita</pizza>
  </order>
  <order id="2">
    <name>Brendan</name>
    <pizza size="large">Four cheeses</pizza>
    <pizza size="small">Ham &amp; mushroom</pizza>
  </order>
  <order id="3">
    <name>Siobhán</name>
    <pizza size="medium">Marinara</pizza>
  </order>
</orders>
