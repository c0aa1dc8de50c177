a+
