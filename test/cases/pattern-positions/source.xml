<doc><list><h/><i>a</i><i k="">b</i><i>c</i><i k="">d</i><i>e</i><h/></list><list><i>f</i><i>g</i><i>h</i><i>i</i></list></doc>
