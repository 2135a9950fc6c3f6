<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE nmaprun>
<nmaprun scanner="nmap" args="nmap -A -oX - 192.0.2.0/28" start="1614592800" startstr="Mon Mar  1 10:00:00 2021" version="7.93" xmloutputversion="1.05">
  <scaninfo type="syn" protocol="tcp" numservices="3" services="22,80,443"/><verbose level="1"/><debugging level="0"/>
  <prescript><script id="broadcast" output="&#xa;  none &lt;found&gt;"/></prescript>
  <host starttime="1614592801" endtime="1614592809">
    <status state="up" reason="echo-reply" reason_ttl="64"/>
    <address addr="192.0.2.10" addrtype="ipv4"/><address addr="00:00:5E:00:53:01" addrtype="mac" vendor="Example &amp; Co"/>
    <hostnames><hostname name="gauge.example.org" type="PTR"/></hostnames>
    <ports>
      <extraports state="closed" count="997"><extrareasons reason="resets" count="997"/></extraports>
      <port protocol="tcp" portid="22"><state state="open" reason="syn-ack" reason_ttl="64"/><service name="ssh" product="OpenSSH" version="9.2" extrainfo="protocol 2.0" method="probed" conf="10"/></port>
      <port protocol="tcp" portid="80"><state state="open" reason="syn-ack" reason_ttl="64"/><service name="http" method="table" conf="3"/><script id="http-title" output="Marées — &quot;Brest&quot;"/></port>
      <port protocol="tcp" portid="443"><state state="filtered" reason="no-response" reason_ttl="0"/></port>
    </ports>
    <os><portused state="open" proto="tcp" portid="22"/><osmatch name="Linux 5.X" accuracy="96" line="1"/><osfingerprint fingerprint="OS:SCAN(V=7.93%E=4)&#xa;"/></os>
    <uptime seconds="86400" lastboot="Sun Feb 28 10:00:00 2021"/><distance value="2"/>
    <tcpsequence index="260" difficulty="Good luck!" values="1,2"/>
    <hostscript><script id="clock-skew" output="0s"/></hostscript>
    <trace port="80" proto="tcp"><hop ttl="1" ipaddr="192.0.2.1" rtt="0.25"/><hop ttl="2" ipaddr="192.0.2.10" rtt="1.50" host="gauge.example.org"/></trace>
  </host>
  <host><status state="down" reason="no-response" reason_ttl="0"/><address addr="192.0.2.9" addrtype="ipv4"/></host>
  <runstats><finished time="1614592810" timestr="Mon Mar  1 10:00:10 2021" summary="2 addresses (1 host up)" elapsed="10.02" exit="success"/><hosts up="1" down="1" total="2"/></runstats>
</nmaprun>
