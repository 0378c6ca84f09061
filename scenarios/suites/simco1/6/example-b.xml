<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/6/example-b"
          title="Example (b): a failed authentication ends the connection"
          checks="simco1-authentication simco1-disconnect" needs="authentication">
  <connect/>
  <hello challenge="F1EFE"/>
  <hello authentication="beef" expect="421"/>
  <closed/>
</scenario>
