<shelf xmlns="urn:books"><book id="1"><title>Emma</title></book><book id="2"><title>Kim</title></book></shelf>
