module namespace lib = "urn:lib";
declare %private variable $lib:factor := 2;
declare function lib:double($n as xs:integer) as xs:integer { $n * $lib:factor };
