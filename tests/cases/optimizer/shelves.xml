<shelves>
  <shelf id="s1"><book no="1" k="a" n="1"><t>x</t><t>x</t></book><book no="2" k="b" n="2"><t>y</t></book><book no="3" k="a" n="bad"/></shelf>
  <shelf id="s2"><book no="4"/><book no="5" k="a" n="1"><t>y</t><t>x</t></book></shelf>
  <shelf id="s3"/>
</shelves>
