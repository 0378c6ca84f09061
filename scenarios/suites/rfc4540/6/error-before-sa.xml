<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/error-before-sa"
          title="A wrong {case} is refused while authentication is pending"
          checks="{checks}" tags="format session">
  <table>
    <row case="basic-type" type="0x0202" checks="basic-type-check"/>
    <row case="sub-type" type="0x017e"/>
  </table>
  <connect/>
  <se challenge="0102030405060708"/>
  <sa mangle="type {type}" expect="refusal"/>
</scenario>
