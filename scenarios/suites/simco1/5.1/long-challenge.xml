<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.1/long-challenge"
          title="A challenge of 4097 characters is refused"
          checks="simco1-syntax-error">
  <connect/>
  <hello challenge="c*4097" expect="410 421"/>
</scenario>
