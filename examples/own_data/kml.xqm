module namespace kml = "http://www.opengis.net/kml/2.2";
declare default element namespace "http://www.opengis.net/kml/2.2";

declare function kml:place($name, $lat as xs:double, $long as xs:double) {
  <Placemark>
    <name>{string($name)}</name>
    <Point><coordinates>{$long},{$lat}</coordinates></Point>
  </Placemark>
};

declare function kml:map($places) { <kml><Document>{$places}</Document></kml> };
