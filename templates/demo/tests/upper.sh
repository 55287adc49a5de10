expect upper 'Hello' 'HELLO'
