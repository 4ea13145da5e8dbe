<crew>
  <member id="1"><lastName>Lee</lastName><home><city>Cork</city></home><page>urn:lee</page></member>
  <member id="2"><lastName>Roy</lastName><page>urn:not valid</page></member>
</crew>
