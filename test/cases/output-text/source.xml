<doc y="no">é😀<?pi no?>&#10;</doc>
