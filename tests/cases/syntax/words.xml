<group count="2" from="here"><row>a</row><from>b</from><select>c</select><construct>d</construct></group>
