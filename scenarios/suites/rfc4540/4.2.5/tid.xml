<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/4.2.5/tid" title="A reply repeats the TID {tid}"
          checks="reply-tid message-type message-format one-reply" tags="format">
  <table>
    <row case="zero" tid="0"/>
    <row case="above-16-bits" tid="0x00010000"/>
    <row case="high-bit" tid="0x80000001"/>
    <row case="all-ones" tid="0xffffffff"/>
  </table>
  <table>
    <row case="positive" type="prl" expect="any"/>
    <row case="negative" type="prs" pid="$unused-pid" expect="refusal"/>
    <row case="malformed" type="prl" mangle="append 0007 0004 00000001" expect="refusal"/>
  </table>
  <open/>
  <request type="{type}" tid="{tid}" pid="{pid}" mangle="{mangle}" expect="{expect}"/>
</scenario>
