@param String text
<%-- Plain text, in which backticks mark code. It runs in the direction of its own script. --%>
!{var parts = text.split("\u0060", -1);}
<bdi>@if(parts.length % 2 == 0)${text}@else@for(int i = 0; i < parts.length; i++)@if(i % 2 == 1)<code>${parts[i]}</code>@else${parts[i]}@endif@endfor@endif</bdi>
