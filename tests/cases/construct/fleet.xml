<fleet>
  <ship no="1" src="http://example.org/g1"><name>Hoop</name><port>Cork</port><port>Den Haag</port></ship>
  <ship no="2"><name xml:lang="en">Luck</name></ship>
</fleet>
