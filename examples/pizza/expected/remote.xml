<north-to-south>
  <place lat="53.2707">Galway</place>
  <place lat="53.2683">Oranmore</place>
  <place lat="53.2609">Salthill</place>
  <place lat="53.2514">Barna</place>
</north-to-south>
