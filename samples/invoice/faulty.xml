<?xml version="1.0" encoding="UTF-8"?>
<Invoice xmlns="urn:example:invoice" currency="EUR">
  <Number>2031-0418</Number>
  <Issued>2031-03-02</Issued>
  <Due>2031-09-01</Due>
  <Seller>Example Paper Mill</Seller>
  <Buyer>Example Bookbindery</Buyer>
  <Line>
    <Item>Book cloth, green, per metre</Item>
    <Quantity>12</Quantity>
    <Price>8.35</Price>
    <Amount>100.20</Amount>
  </Line>
  <Line>
    <Item>Linen thread, per spool</Item>
    <Quantity>3</Quantity>
    <Price>4.10</Price>
    <Amount>13.20</Amount>
  </Line>
  <Total>112.50</Total>
</Invoice>
