<orders xmlns="urn:example:orders">
  <product code="rope"/>
  <order date="2021-03-01" total="0.3"><line code="rope" price="0.1"/><line code="rope" price="0.2"/></order>
  <order date="March" total="7"><line code="bøje" price="120.5"/><line code="rope" price="-1"/></order>
  <order date="2021-03-02" total="0"/>
</orders>
