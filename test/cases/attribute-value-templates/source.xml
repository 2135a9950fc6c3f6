<doc v="{1}&#13;"><x>one</x><x>two</x></doc>
