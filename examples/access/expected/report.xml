<staff>
  <person name="Ann">
    <salary>52000</salary>
  </person>
  <person name="Bob"/>
</staff>
