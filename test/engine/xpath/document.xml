<?xml version="1.0"?>
<!DOCTYPE r [
  <!ATTLIST a id ID #IMPLIED>
  <!ATTLIST c id ID #IMPLIED kind CDATA "plain">
]>
<?top first?><!--before--><r n="0" xml:lang="en-GB"><a n="1" id="one" v="10">t1<b n="2" v="2">t2</b><!--c1--><b n="3" v="3"><c n="4" id="two" ref="three one"/>t3<b n="5" v="x"/></b><?go there?></a><a n="6" id="three" v="2" xml:lang="de"><c n="7" kind="odd">  two   words </c><p:b xmlns:p="urn:p" n="8" p:v="8"><b xmlns="urn:d" n="9"><c xmlns="" n="10">4</c></b></p:b></a><div n="11"><mod n="12">7</mod><div n="13">2</div><and n="14">&#x1F600;é<![CDATA[<&]]>z</and><text n="15"/></div></r><!--after-->
