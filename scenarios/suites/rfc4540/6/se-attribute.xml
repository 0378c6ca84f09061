<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/se-attribute"
          title="SE is refused and the connection closed after: {mangle}"
          checks="attribute-check error-closes-connection" tags="format session">
  <table>
    <row case="missing" mangle="omit version"/>
    <row case="doubled" mangle="double version"/>
    <row case="doubled-challenge" mangle="double challenge" challenge="01020304"/>
    <row case="short" mangle="shorten version"/>
    <row case="long" mangle="lengthen version"/>
    <row case="token" mangle="append 0003 0004 01020304"/>
    <row case="undefined" mangle="append 000c 0004 00000000"/>
  </table>
  <connect/>
  <se challenge="{challenge}" mangle="{mangle}" expect="refusal"/>
</scenario>
