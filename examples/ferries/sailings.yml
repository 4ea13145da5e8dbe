prefixes:
  ex: http://example.org/

mappings:
  sailing:
    sources: [sailings.csv~csv]
    s: ex:sailing/$(number)
    po:
      - [ex:leaves, $(leaves), xsd:time]
      - p: ex:note
        o:
          function: grel:toUpperCase(valueParameter = $(note))
          language: en
        condition:
          function: idlab-fn:notEqual(grel:valueParameter = $(note), grel:valueParameter2 = "")
      - p: ex:ferry
        o:
          mapping: ferry
          condition:
            function: equal
            parameters: [[str1, $(ferry)], [str2, $(name)]]
  ferry:
    sources:
      - table: ferries
    s: ex:ferry/$(id)
