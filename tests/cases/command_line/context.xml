<a><b>text</b></a>
