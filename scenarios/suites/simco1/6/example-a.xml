<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/6/example-a"
          title="Example (a): both sides authenticate, and the agent closes"
          checks="simco1-challenge simco1-authentication simco1-close">
  <connect/>
  <hello challenge="F1EFE"/>
  <hello/>
  <close/>
  <closed/>
</scenario>
