<?xml version="1.0" encoding="UTF-8"?>
<orders>
  <order id="1">
    <name>Ada</name>
    <pizza size="large">Margherita</pizza>
  </order>
  <order id="2">
    <name>Brendan</name>
    <pizza size="small">Ham &amp; mushroom</pizza>
    <pizza size="large">Four cheeses</pizza>
  </order>
  <order id="3">
    <name>Siobhán</name>
    <pizza size="medium">Marinara</pizza>
  </order>
</orders>
