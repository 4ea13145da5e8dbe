<shop><sale/>
<sale