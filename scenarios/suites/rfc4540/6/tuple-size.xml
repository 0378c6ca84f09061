<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/tuple-size"
          title="A tuple whose size contradicts its first octet is refused" checks="attribute-check"
          tags="format">
  <table>
    <row case="ipv6-in-12-octets" length="0030" tuple="000c 02201103 17700001 c0000201"/>
    <row case="full-in-4-octets" length="0028" tuple="0004 01201103"/>
  </table>
  <open/>
  <!-- A PER whose internal tuple is sound. Lifetime 0 keeps a lenient middlebox from making a rule. -->
  <raw hex="0112 {length} $tid 000b0004 00010000 0009000c 01201100 138c0001 0a000001 0009 {tuple} 00070004 00000000"
       expect="refusal"/>
</scenario>
