<greeting to="world"/>
