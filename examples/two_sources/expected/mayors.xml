<mayors>
  <mayor name="ada">
    <claim years="[2008,2012]" from="register.attl"/>
    <claim years="[2008,2014]" from="newspaper.attl and register.attl"/>
    <claim years="[2010,2012]" from="newspaper.attl or register.attl"/>
    <claim years="[2010,2014]" from="newspaper.attl"/>
  </mayor>
  <mayor name="bob">
    <claim years="[2013,2017]" from="register.attl"/>
    <claim years="[2015,2017]" from="newspaper.attl or register.attl"/>
  </mayor>
</mayors>
