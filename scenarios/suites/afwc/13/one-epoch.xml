<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/13/one-epoch"
          title="All Offers have one EPOCH until a reload" checks="afwc-epoch-stable">
  <open/>
  <open agent="second"/>
  <start/>
  <epoch agent="second" same-as="owner" checks="afwc-epoch-stable"/>
</scenario>
