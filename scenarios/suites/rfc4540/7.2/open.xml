<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/7.2/open"
          title="SE opens a session and announces the capabilities"
          checks="se-opens capabilities-valid" tags="session">
  <open/>
</scenario>
