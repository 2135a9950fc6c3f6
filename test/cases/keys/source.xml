<doc><other name="red"/><item name="one"><tag>red</tag><tag>blue</tag><tag>red</tag></item><item name="blue"><tag>blue</tag></item><want>blue</want><want>red</want></doc>
