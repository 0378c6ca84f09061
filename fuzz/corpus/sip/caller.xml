<?xml version="1.0"?>
<!DOCTYPE scenario SYSTEM "sipp.dtd">
<scenario name="caller">
<send retrans="500"><![CDATA[
INVITE sip:[service]@[remote_ip] SIP/2.0
CSeq: 1 INVITE
Content-Type: application/sdp
Content-Length: [len]

v=0
o=- 1 1 IN IP[local_ip_type] [local_ip]
s=-
c=IN IP[media_ip_type] [media_ip]
t=0 0
m=audio [media_port+2] RTP/AVP 8
]]></send>
<recv response="180" optional="true"/>
<recv response="486" optional="true" next="end"/>
<recv response="200" timeout="900" ontimeout="end"><action><assign assign_to="n" value="1"/></action></recv>
<send><![CDATA[
ACK sip:b SIP/2.0
[last_CSeq:]
]]></send>
<pause distribution="uniform" min="10" max="2000"/>
<nop test="n" next="end" chance="0.1"/>
<recv request="BYE"/>
<label id="end"/>
</scenario>
