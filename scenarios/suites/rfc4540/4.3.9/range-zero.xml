<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/4.3.9/range-zero" title="A NAT reserves no range of 0 ports"
          checks="field-values" needs="nat" tags="reserve refusal">
  <open/>
  <prr range="0" expect="refusal"/>
</scenario>
