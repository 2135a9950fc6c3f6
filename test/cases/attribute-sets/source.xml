<doc>text<x/></doc>
