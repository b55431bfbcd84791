from properties.profiles import register

register()
