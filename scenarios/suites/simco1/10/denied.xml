<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/10/denied"
          title="An agent that is not allowed gets no session"
          checks="simco1-authentication">
  <open role="denied" expect="any"/>
</scenario>
