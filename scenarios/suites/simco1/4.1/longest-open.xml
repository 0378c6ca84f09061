<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/4.1/longest-open"
          title="A challenge and an authentication have up to 4096 characters"
          checks="simco1-grammar">
  <connect/>
  <hello challenge="c*4096" authentication="a*4096" expect="221 421"/>
</scenario>
