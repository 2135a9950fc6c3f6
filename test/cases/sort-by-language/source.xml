<doc><w>zon</w><w>Bo</w><w>äng</w><w>bo</w><w>al</w></doc>
