<doc xmlns:p="urn:p" x="" p:y="" z=""><p:a/><p:b/><c/><d/><d x=""/><e/><?go?><?stop?>text</doc>
