<doc><item code="1">a</item><item code="1.0">b</item><item>c</item><item code="">d</item><item code="0">e</item><item code="NaN">f</item><want>0</want><want>1</want><want>0</want></doc>
