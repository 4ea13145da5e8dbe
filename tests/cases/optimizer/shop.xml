<shop>
  <person id="p1" n="1"/><person id="p2" n="2.0"/><person id="p3" n="x"/>
  <sale buyer="p2" no="1" k="2"/><sale buyer="p1" no="2" k="1.0"/><sale buyer="p2" no="3" k="02"><also>p1</also><also>p2</also></sale>
</shop>
