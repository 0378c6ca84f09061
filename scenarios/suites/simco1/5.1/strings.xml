<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.1/strings"
          title="A string outside the grammar is refused: {case}"
          checks="simco1-challenge">
  <table>
    <row case="long-authentication" challenge="0" authentication="a*4097"/>
    <row case="delete" challenge="abcd\x7f" authentication="0"/>
    <row case="eight-bits" challenge="abcd\xe9" authentication="0"/>
    <row case="control" challenge="0" authentication="abcd\x01"/>
  </table>
  <connect/>
  <hello challenge="{challenge}" authentication="{authentication}" expect="any"/>
  <hello expect="any" if="connected"/>
</scenario>
