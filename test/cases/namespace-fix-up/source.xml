<doc xmlns:p="urn:source" p:y="4"><plain/></doc>
