<doc><w>😀</w><w>b</w><w>～</w><w>é</w><w>B</w><w/><w>a b</w><w>ab</w><w>a</w><w>10</w><w>9</w></doc>
