module namespace w = "http://example.org/words#";
declare function w:initials($text as xs:string, $mark as xs:string?) {
  string-join(tokenize($text) ! (substring(., 1, 1) || $mark))
};
