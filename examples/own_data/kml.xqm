module namespace kml = "http://www.opengis.net/kml/2.2";
declare default element namespace "http://www.opengis.net/kml/2.2";

declare function kml:degrees($name, $value as xs:double, $limit) {
  if (abs($value) <= $limit) then format-number($value, "0.#########")
  else error((), concat($name, " has the coordinate ", $value, ", which is not in degrees"))
};

declare function kml:place($name, $lat as xs:double, $long as xs:double) {
  <Placemark>
    <name>{string($name)}</name>
    <Point>
      <coordinates>{kml:degrees($name, $long, 180)},{kml:degrees($name, $lat, 90)}</coordinates>
    </Point>
  </Placemark>
};

declare function kml:map($places) { <kml><Document>{$places}</Document></kml> };
