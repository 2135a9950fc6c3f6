<sailings>
  <sailing to="Gull Island" leaves="07:15:00" takes="PT40M"/>
  <sailing to="Northpier" leaves="08:00:00" takes="PT1H25M"/>
  <sailing to="Gull Island" leaves="12:30:00" takes="PT40M"/>
  <sailing to="Seal Rock" leaves="10:45:00" takes="PT55M"/>
  <sailing to="Northpier" leaves="17:20:00" takes="PT1H10M"/>
  <sailing to="Gull Island" leaves="18:05:00" takes="PT45M"/>
</sailings>
