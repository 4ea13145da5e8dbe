<stop for="Ada" at="-9.0568,53.2707"/>
<stop for="Brendan" at="-9.0789,53.2609"/>
<stop for="Siobhán" at="-8.9297,53.2683"/>
