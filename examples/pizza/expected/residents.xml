<residents year="2010">
  <resident name="Ada" place="Barna" years="[2005,2011]"/>
  <resident name="Brendan" place="Salthill" years="[2009,+inf]"/>
  <resident name="Siobhán" place="Galway" years="[2008,2017]"/>
</residents>
